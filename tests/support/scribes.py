"""Made-up texts, and copies of them whose true alignment is known."""

from dataclasses import dataclass

from alignment.engine.witness import prepare
from editions.text.passage import Passage
from editions.text.tokens import Script


def character(chance):
    """Common and rare ones in about the proportions of a real text."""
    return chr(0x4E00 + 7 * int(2500 ** chance.uniform(0.35, 1)))


def random_text(chance, length):
    return "".join(character(chance) for _ in range(length))


def witness(chars, stops=()):
    passage = Passage(0, chars, "p" * len(chars), after=dict.fromkeys(stops, "。"))
    return prepare([passage], Script.HAN)


def pairs(token_map):
    return {run.a + i: run.b + i for run in token_map.runs() for i in range(run.length)}


@dataclass
class Copy:
    """Clauses of (character, its place in the original or None)."""

    clauses: list

    @classmethod
    def original(cls, chance, count):
        places = iter(range(10 * count))
        sizes = (chance.randint(4, 8) for _ in range(count))
        return cls([[(character(chance), next(places)) for _ in range(size)] for size in sizes])

    def miscopied(self, chance, rate):
        def slip(token):
            new = (character(chance), None)
            return chance.choice([[], [new], [token, new]]) if chance.random() < rate else [token]

        return Copy([[t for token in clause for t in slip(token)] for clause in self.clauses])

    def rearranged(self, chance, moves, size):
        clauses = list(self.clauses)
        for _ in range(moves):
            start = chance.randrange(len(clauses) - size)
            block, clauses[start : start + size] = clauses[start : start + size], []
            at = chance.randrange(len(clauses))
            clauses[at:at] = block
        return Copy(clauses)

    def with_swaps(self, chance, count):
        clauses = list(self.clauses)
        for at in chance.sample(range(0, len(clauses) - 1, 4), count):
            clauses[at], clauses[at + 1] = clauses[at + 1], clauses[at]
        return Copy(clauses)

    def annotated(self, chance):
        """Every third clause or so gets a comment, and half of the comments quote it."""
        clauses = []
        for clause in self.clauses:
            clauses.append(clause)
            if chance.random() < 0.35:
                quoted = "".join(char for char, _ in clause) * (chance.random() < 0.5)
                words = [random_text(chance, chance.randint(4, 20)) for _ in range(2)]
                clauses.append([(char, None) for char in quoted.join(words)])
        return Copy(clauses)

    @property
    def tokens(self):
        return [token for clause in self.clauses for token in clause]

    @property
    def chars(self):
        return "".join(char for char, _ in self.tokens)

    @property
    def truth(self):
        return {place: tp for tp, (_, place) in enumerate(self.tokens) if place is not None}

    def witness(self, punctuated):
        ends, total = [], 0
        for clause in filter(None, self.clauses):
            total += len(clause)
            ends.append(total - 1)
        return witness(self.chars, ends if punctuated else ())
