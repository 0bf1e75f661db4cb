"""The links of the chain that a `Weave` is made of."""

from collections.abc import Iterator

from editions.text.layers.points import Point, Side


class Cell:
    """On its own, a cell is where an operation opens or closes."""

    __slots__ = ("cover", "next", "origin", "previous")

    def __init__(self, origin: str) -> None:
        self.origin = origin  # the operation that made it, or nothing for the base
        self.previous: Cell | None = None
        self.next: Cell | None = None
        self.cover = ""  # the latest operation that revised both this cell and the next

    def follow_with(self, *cells: "Cell") -> None:
        left, right = self, self.next
        for cell in cells:
            left.next, cell.previous, cell.cover = cell, left, self.cover
            left = cell
        left.next = right
        if right:
            right.previous = left

    def onward(self) -> Iterator["Cell"]:
        cell = self.next
        while cell:
            yield cell
            cell = cell.next

    def backward(self) -> Iterator["Cell"]:
        cell = self.previous
        while cell:
            yield cell
            cell = cell.previous


class Gap(Cell):
    """The middle of a gap. What is inserted there stands to the left or right of it."""

    __slots__ = ("after", "before", "claims", "divides", "index")

    def __init__(self, origin: str, index: int) -> None:
        super().__init__(origin)
        self.index = index
        self.after = self.before = ""  # punctuation: after the last token, and before the next
        self.divides = False  # a phrase begins here
        self.claims: dict[str, str] = {}  # by kind, the latest operation that set something here

    @property
    def point(self) -> Point:
        return Point(self.index, Side.EITHER, self.origin)


class Letter(Cell):
    """A token. One that is replaced stays, with its heirs right behind it."""

    __slots__ = ("heirs", "index", "parent", "struck", "tail", "text")

    def __init__(self, origin: str, index: int, text: str) -> None:
        super().__init__(origin)
        self.index, self.text = index, text
        self.struck = ""  # the operation that removed it
        self.parent: Letter | None = None
        self.heirs: list[Letter] = []
        self.tail: Cell = self  # the last cell of all that stands in its place

    @property
    def start(self) -> Point:
        """As near to the base as may be, so that it outlives the withdrawal of a correction."""
        letter = self
        while letter.parent and letter.parent.heirs[0] is letter and letter.parent.is_bare:
            letter = letter.parent
        return Point(letter.index, Side.RIGHT, letter.origin)

    @property
    def end(self) -> Point:
        letter = self
        while letter.parent and letter.parent.heirs[-1] is letter and letter.parent.is_bare:
            letter = letter.parent
        return Point(letter.index + 1, Side.LEFT, letter.origin)

    @property
    def is_bare(self) -> bool:
        """Nothing was inserted around its heirs, within its place."""
        ends = (self.heirs[0].backward(), self), (self.heirs[-1].tail.onward(), self.tail)
        for cells, edge in ends:
            found = next(cell for cell in cells if cell is edge or isinstance(cell, Letter))
            if found is not edge:
                return False
        return True

    @property
    def root(self) -> "Letter":
        letter = self
        while letter.parent:
            letter = letter.parent
        return letter
