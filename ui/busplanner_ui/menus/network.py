"""The menus Network and Roads."""

from functools import partial

from busplanner.drawing.generators import GENERATORS
from busplanner.model.graph import Graph
from busplanner.model.network import Matrix, RoadMap
from busplanner_ui.commands import Commands
from busplanner_ui.editor.actions import NetworkActions
from busplanner_ui.language import tr, worded
from busplanner_ui.map.tiles import Tiles
from busplanner_ui.menus.bar import Bar
from busplanner_ui.roads.background import BackgroundDialog
from busplanner_ui.roads.driving import DrivingDialog
from busplanner_ui.roads.timing import TimingDialog
from busplanner_ui.roads.works import Roadworking


def network_menu(bar: Bar, network: NetworkActions) -> None:
    """Drawn networks."""
    (menu, add), has_graph = bar.menu(tr("&Network")), bar.has_network(Graph)
    add(tr("New &drawing"), network.new_drawing, bar.idle, "Ctrl+D")
    for kind in GENERATORS:
        text = tr("Generate: {0}…").format(worded(kind).lower())
        add(text, partial(network.generate, kind), bar.idle)
    add(tr("&Import an edge list or GraphML…"), network.choose_import, bar.idle)
    menu.addSeparator()
    add(tr("&Lay out anew"), network.rearrange, has_graph)
    add(tr("&Turn the matrix into a drawing"), network.draw_matrix, bar.has_network(Matrix))
    menu.addSeparator()
    add(tr("Export &GraphML…"), network.export_graphml, has_graph)
    add(tr("Export the &edge list…"), network.export_edges, has_graph)
    add(tr("Export the &matrix…"), network.export_matrix, bar.has_stops)
    add(tr("Export the &stop list…"), network.export_stops, bar.has_stops)


def roads_menu(bar: Bar, commands: Commands, works: Roadworking, tiles: Tiles) -> None:
    """Speeds, driven times and roadworks."""
    (menu, add), document, has_map = bar.menu(tr("&Roads")), bar.document, bar.has_network(RoadMap)

    def edit_driving() -> None:
        DrivingDialog(bar.window(), document.project, commands).open()

    def time_routes() -> None:
        if version := document.version:
            TimingDialog(bar.window(), version, commands).open()

    def has_works() -> bool:
        return has_map() and bool(document.project.driving.roadworks)

    add(tr("&Speeds and the bus…"), edit_driving, bar.is_timed)
    add(tr("&Driven times…"), time_routes, lambda: bar.is_timed() and bar.has_version())
    menu.addSeparator()
    add(tr("&Close a road"), partial(works.ask, None), has_map)
    add(tr("Slow a road to &half speed"), partial(works.ask, 2), has_map)
    add(tr("Slow a road to a c&rawl"), partial(works.ask, 5), has_map)
    add(tr("&Open a road again"), partial(works.ask, 1), has_works)
    add(tr("Open &all roads again"), works.clear, has_works)
    menu.addSeparator()
    add(tr("Map &background…"), lambda: BackgroundDialog(bar.window(), tiles).open())
