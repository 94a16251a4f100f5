"""The windows and models that the groups share."""

from dataclasses import dataclass

Span = tuple[int, int]


def clip(wanted: Span, held: Span) -> Span:
    """Slides a span into the data before cutting it, so that it keeps what length it can."""
    length = min(wanted[1] - wanted[0], held[1] - held[0])
    first = min(max(wanted[0], held[0]), held[1] - length)
    return first, first + length


@dataclass(frozen=True)
class Window:
    ages: Span
    years: Span

    def within(self, held: "Window") -> "Window":
        return Window(clip(self.ages, held.ages), clip(self.years, held.years))

    @property
    def shape(self) -> tuple[int, int]:
        return self.ages[1] - self.ages[0] + 1, self.years[1] - self.years[0] + 1

    @property
    def size(self) -> str:
        return "{}x{}".format(*self.shape)

    @property
    def flags(self) -> list[str]:
        return ["--ages", "{}:{}".format(*self.ages), "--years", "{}:{}".format(*self.years)]

    def __str__(self) -> str:
        return "ages {}-{} in {}-{}".format(*self.ages, *self.years)


@dataclass(frozen=True)
class Model:
    name: str
    flags: tuple[str, ...]


SMALL = Window((0, 60), (1950, 1970))
MEDIUM = Window((0, 100), (1950, 1989))
LARGE = Window((0, 100), (1900, 2006))

# The peers get the paper's problem.
UNGUARDED = ("--safeguards", "off")
LAMBDA = ("--lambda", "0.5,0.5,0.5", *UNGUARDED)
PENALTIES = (*LAMBDA, "--cohort-penalty", "5,0.1", "--period-penalty", "5,0.1")

L1 = Model("l1", ("--method", "l1", *LAMBDA))
ALL_RIDGES = Model("all ridges", (*PENALTIES, "--cohorts", "all", "--periods", "all"))
