// A classic script, so that a chosen theme is in place before the first paint.
{
  const root = document.documentElement;
  const remembered = (action) => {
    try {
      return action(localStorage);
    } catch {
      return null; // storage is switched off
    }
  };
  const chosen = remembered((storage) => storage.getItem("theme"));
  if (chosen) root.dataset.theme = chosen;

  document.addEventListener("click", (event) => {
    if (!event.target.closest("#theme")) return;
    const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
    const theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
    root.dataset.theme = theme;
    remembered((storage) =>
      theme === system ? storage.removeItem("theme") : storage.setItem("theme", theme),
    );
  });
}
