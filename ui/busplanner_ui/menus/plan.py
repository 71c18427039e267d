"""The menu Plan."""

from busplanner_ui.adjust.actions import Adjusting
from busplanner_ui.adjust.fleet import DepotDialog
from busplanner_ui.commands import Commands
from busplanner_ui.language import tr
from busplanner_ui.menus.bar import Bar
from busplanner_ui.panels.steps import StepsPanel
from busplanner_ui.panels.stop_limits import StopLimitsDialog


def plan_menu(bar: Bar, commands: Commands, steps: StepsPanel, adjusting: Adjusting) -> None:
    """Solving, and what goes into it."""
    (menu, add), document = bar.menu(tr("&Plan")), bar.document

    def rename() -> None:
        if document.plan:
            commands.rename_plan(document.plan)

    def has_pupils() -> bool:
        return bar.idle() and bool(document.project.pupils)

    def edit_limits() -> None:
        StopLimitsDialog(bar.window(), document).open()

    add(tr("&Solve"), steps.solve_or_stop, bar.has_stops, "F5")
    add(tr("S&top"), bar.worker.stop, lambda: not bar.idle(), "Shift+F5")
    menu.addSeparator()
    add(tr("&Give pupils their stops…"), steps.stops.choose_walking, has_pupils)
    add(tr("&Limits for one stop…"), edit_limits, bar.has_stops, "Ctrl+Shift+L")
    add(tr("&Rename this plan…"), rename, bar.has_plan, "F2")
    add(
        tr("&Copy it backwards, for the other direction"), adjusting.copy_backwards, bar.has_version
    )
    add(tr("&Keep it, and go on with a copy"), adjusting.branch, bar.has_version)
    menu.addSeparator()
    add(tr("&Buses and drivers…"), steps.buses.edit_fleet, bar.has_stops)
    add(tr("&Depot…"), lambda: DepotDialog(bar.window(), document, commands).open(), bar.is_timed)
