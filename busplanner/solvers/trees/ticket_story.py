"""The captions and marks of Algorithm 4."""

from busplanner.model.steps import Mark
from busplanner.model.units import counted
from busplanner.solvers.trees.story import Story
from busplanner.solvers.trees.terrain import Walk
from busplanner.solvers.trees.ticketing import Ticketing


def tell_guess(story: Story, buses: int, limit: int) -> None:
    """The opening."""
    if not story.wanted:
        return
    story.tell(
        f"There {'is 1 bus' if buses == 1 else f'are {buses} buses'}, and the least regret is "
        f"sought. Guess a regret R, here {story.amount(limit)}, and test it: count buses that any "
        "plan within R would need."
    )


def tell_search(story: Story, guesses: dict[int, int], buses: int, limit: int) -> None:
    """The binary search, told after the test that it repeats."""
    if not story.wanted:
        return
    terrain, story.scenery = story.terrain, []
    story.tell(
        "How was this R found? By running the same test on other guesses, halving the range."
    )
    for guess, count in guesses.items():
        if story.is_due("guess"):
            verdict = "Too many, so the least regret is larger." if count > buses else "Try less."
            anchors = (path[0] for path in terrain.paths[: terrain.anchor_count(guess)])
            story.tell(
                f"Guess R = {story.amount(guess)}: the test counts {counted(count, 'bus', 'buses')}"
                f", one for each square and the rest for side branches. {verdict}",
                story.mark("anchor", anchors),
            )
    story.tell(
        f"R = {story.amount(limit)} passes and the next smaller value fails, so no plan has less "
        "regret. The routes are those that its test built."
    )


def tell_tickets(story: Story, ticketing: Ticketing, walks: list[Walk]) -> None:
    """Anchors, junctions, tickets and their buses."""
    if not story.wanted:
        return
    terrain, tickets = story.terrain, ticketing.tickets
    story.anchors(ticketing.limit, ticketing.anchors)
    story.scenery.append(story.mark("junction", {j.node for j in ticketing.junctions.values()}))
    story.tell(
        "The school and the forks of the skeleton are its junction points (rings). A bus starts "
        "at each anchor, and each junction is in the care of one bus from below it."
    )
    marks = [
        story.edges("ticket", ticketing.nodes_of(ticket), number, f"T{number + 1}")
        for number, (ticket, _) in enumerate(tickets)
    ]
    story.tell(
        f"Go round the short subtrees near each junction and anchor, and cut the tour after every "
        f"2R = {story.amount(2 * ticketing.limit)}. Each full piece is a ticket, about one bus's "
        f"worth of work. There {'is 1' if len(tickets) == 1 else f'are {len(tickets)}'}.",
        *marks,
    )
    leftovers = [
        story.edges(
            "ticket",
            (n for ticket in own for n in ticketing.nodes_of(ticket)),
            bus,
            f"bus {bus + 1}",
        )
        for bus, own in enumerate(ticketing.overhead)
    ]
    story.tell(
        "What is left after the last cut goes to the bus that has this junction or anchor in its "
        "care. A bus gets at most three such leftovers.",
        *leftovers,
        *(
            story.mark("label", path[:1], k, f"bus {k + 1}")
            for k, path in enumerate(terrain.paths[: ticketing.anchors])
        ),
    )
    if tickets:
        story.tell(
            "Each ticket waits at its anchor, or at the highest junction within R/2 of its own: "
            "only a bus that passes there could have fetched it within R.",
            *marks,
            *_waiting(story, ticketing),
        )
    extra = ticketing.anchors
    for number, (_, node) in enumerate(tickets):
        if not story.is_due("ticket"):
            break
        waits = story.mark("label", [node], text=f"T{number + 1} waits here")
        if (bus := ticketing.bus_of.get(number)) is None:
            caption = f"T{number + 1} waits at {story.name(node)}, where no free bus passes. "
            caption += "It gets a new bus."
            story.tell(caption, marks[number], waits, story.bus(walks[extra], extra))
            extra += 1
        else:
            caption = (
                f"The bus from {story.name(terrain.paths[bus][0])} takes the lowest free ticket on "
                f"its way: T{number + 1}, at {story.name(node)}."
            )
            story.tell(caption, marks[number], waits, story.bus(walks[bus], bus))
    story.tell(
        f"The test counts {counted(ticketing.anchors, 'anchor')} and "
        f"{counted(ticketing.buses - ticketing.anchors, 'new bus', 'new buses')}. With one ticket "
        "and its leftovers, a bus has a regret of at most 13.5 R = "
        f"{story.amount(13.5 * ticketing.limit)}."
    )


def _waiting(story: Story, ticketing: Ticketing) -> list[Mark]:
    names: dict[int, list[str]] = {}
    for number, (_, node) in enumerate(ticketing.tickets, 1):
        names.setdefault(node, []).append(f"T{number}")
    return [story.mark("label", [node], text=" ".join(each[:6])) for node, each in names.items()]
