// Gathers files and folders for the form. Without this, its plain input takes files and zips.

const form = document.querySelector("#upload");
const tray = form.querySelector(".tray");
const sent = tray.querySelector("[name=files]");
const list = tray.querySelector(".register");
const fault = tray.querySelector(".fault");
const submit = form.querySelector(":scope > button");
const verb = submit.textContent;
const instead = form.querySelector("[data-instead]"); // a field that does without files
const chosen = new Map(); // by the name of a file or outermost folder, pairs of path and file

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const bytesIn = (pairs) => pairs.reduce((sum, [, file]) => sum + file.size, 0);
const everything = () => [...chosen.values()].flat();

function size(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

// The server leaves git's files out and says so, for which an empty one is enough.
function withoutGit(pairs) {
  return new Map(
    pairs.map(([path, file]) => {
      const repository = path.match(/^(.*?\/)?\.git\//)?.[0];
      return repository ? [`${repository}HEAD`, new File([], "HEAD")] : [path, file];
    }),
  );
}

function add(pairs) {
  const groups = Map.groupBy(withoutGit(pairs), ([path]) => path.split("/")[0]);
  for (const [name, members] of groups) chosen.set(name, members);
  show();
}

function row([name, pairs]) {
  const count = pairs[0][0] === name ? "" : `${pairs.length} file${pairs.length > 1 ? "s" : ""}, `;
  const remove = element("button", { type: "button", className: "plain quiet", ariaLabel: `Remove ${name}` });
  remove.append("Remove");
  remove.addEventListener("click", () => {
    chosen.delete(name);
    show();
  });
  const item = element("li");
  item.append(name, element("span", { className: "id", textContent: count + size(bytesIn(pairs)) }), remove);
  return item;
}

function excess(pairs) {
  const { mostFiles, mostMb } = form.dataset;
  if (bytesIn(pairs) > mostMb * 1e6) return `This is more than ${mostMb} MB.`;
  return pairs.length > mostFiles ? `These are more than ${mostFiles} files. Upload them as a zip.` : "";
}

function show() {
  list.replaceChildren(...[...chosen].map(row));
  list.hidden = !chosen.size;
  fault.textContent = excess(everything());
  fault.hidden = !fault.textContent;
  submit.disabled = !(chosen.size || instead?.value) || !fault.hidden;
  submit.textContent = verb;
}

async function filesOf(entry) {
  const ask = (object, method) => new Promise((resolve, reject) => object[method](resolve, reject));
  if (entry.isFile) return [[entry.fullPath.slice(1), await ask(entry, "file")]];
  const reader = entry.createReader();
  const found = [];
  // A reader gives a folder's entries in batches.
  for (let some; (some = await ask(reader, "readEntries")).length; ) {
    found.push(...(await Promise.all(some.map(filesOf))).flat());
  }
  return found;
}

tray.addEventListener("change", ({ target }) => {
  add([...target.files].map((file) => [file.webkitRelativePath || file.name, file]));
  target.value = "";
});
tray.addEventListener("dragover", (event) => {
  event.preventDefault();
  tray.classList.add("over");
});
tray.addEventListener("dragleave", () => tray.classList.remove("over"));
tray.addEventListener("drop", async (event) => {
  event.preventDefault();
  tray.classList.remove("over");
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry());
  add((await Promise.all(entries.filter(Boolean).map(filesOf))).flat());
});

form.addEventListener("formdata", ({ formData }) => {
  for (const [path, file] of everything()) {
    formData.append("files", file);
    formData.append("paths", path);
  }
});
form.addEventListener("submit", () => {
  submit.disabled = true;
  submit.textContent = "Uploading…";
});
instead?.addEventListener("input", show);
addEventListener("pageshow", show); // also on coming back to the page

sent.remove();
tray.querySelector(".pickers").hidden = false;
show();
