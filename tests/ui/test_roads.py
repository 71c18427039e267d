import http.server
import json
import threading

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage

from busplanner_ui.cli.main import main
from busplanner_ui.roads.background import BackgroundDialog
from busplanner_ui.roads.driving import DrivingDialog
from busplanner_ui.roads.timing import TimingDialog
from tests.cases import degrees, osm_xml
from tests.travel.test_road_rules import NODES


@pytest.fixture
def files(write):
    ways = [([1, 2], {}), ([2, 7, 3], {"name": "Mill Road"}), ([3, 4], {}), ([2, 5, 6, 3], {})]
    rows = (
        f"{kind},{kind},{degrees(*NODES[n])[1]},{degrees(*NODES[n])[0]},3\n"
        for kind, n in (("school", 4), ("stop", 1))
    )
    stops = write(
        "stops.csv", "id,kind,lat,lon,children\n" + "".join(rows).replace(",3\n", ",0\n", 1)
    )
    return stops, write("map.osm", osm_xml(NODES, ways))


def test_roadworks_speeds_and_driven_times_on_the_command_line(files, tmp_path, capsys):
    def ride(*arguments):
        assert main([*map(str, arguments), "--json", "-"]) == 0
        out, err = capsys.readouterr()
        return json.loads(out)["routes"][0]["stops"][0]["ride"], err

    saved, spot = tmp_path / "a.busplan", "{1},{0}".format(*degrees(500, -1))
    slow = ("--speed", "residential=12", "--delay", "junction=0s")
    assert ride("solve", files[0], "--network", files[1], *slow, "--save", saved)[0] == 360
    longer, told = ride("adjust", saved, "--close", spot)
    assert longer == 600 and "Closed Mill Road.\nBus 1 goes another way, and takes 4 min" in told
    assert ride("adjust", saved, "--slow", f"{spot}=1.5")[0] == 450
    assert ride("adjust", saved, "--driven", "1=9min")[0] == 540
    assert main(["adjust", str(saved), "--speed", "alley=5"]) == 2
    assert "no class of road" in capsys.readouterr().err


def test_a_click_closes_a_road_and_tells_which_routes_change(user, files):
    window = user.window
    window.importing.open(str(files[0]), files[1])
    user.wait()
    user.type(window.steps.buses.seat_list, "20")
    before = user.solve().longest_ride
    user.menu("Close a road")
    user.click_map(window.map, degrees(500, 0))
    assert window.notice.message.startswith("Closed Mill Road. Bus 1 goes another way")
    assert user.document.shown.result.longest_ride > before + 100
    user.menu("Open all roads again")
    assert user.document.shown.result.longest_ride == before

    user.menu("Speeds and the bus…")
    dialog = user.dialog(DrivingDialog)
    dialog.speeds["residential"].setValue(12)
    dialog.delays["junction"].setValue(0)
    user.click(dialog.ok)
    assert user.document.project.driving.speeds == (("residential", 12),)
    assert user.document.shown.result.longest_ride == 360

    user.menu("Driven times…")
    dialog = user.dialog(TimingDialog)
    user.qtbot.keyClicks(dialog.fields["1"], "9")
    assert "1.5 times as long" in dialog.summary.text()
    user.click(dialog.ok)
    assert user.document.shown.result.longest_ride == 540


@pytest.fixture
def tile_server():
    image, buffer, seen = QImage(256, 256, QImage.Format.Format_RGB32), QBuffer(), []
    image.fill(QColor("magenta"))
    image.save(buffer, "PNG")
    picture = bytes(buffer.data().data())

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append((self.path, self.headers["User-Agent"]))
            self.send_response(403 if self.path.startswith("/refused") else 200)
            self.send_header("Content-Length", str(len(picture)))
            self.end_headers()
            self.wfile.write(picture)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        yield f"http://127.0.0.1:{server.server_port}", seen
        server.shutdown()
        thread.join()


def test_tiles_are_off_until_asked_for_then_named_few_and_cached(user, tile_server):
    (address, seen), map_ = tile_server, user.window.map

    def use(template):
        user.menu("Map background…")
        dialog = user.dialog(BackgroundDialog)
        dialog.address.setText(template)
        dialog.on.setChecked(True)
        user.click(dialog.ok)
        return dialog

    def is_covered():
        picture = map_.grab().toImage()
        spots = [(x, y) for x in (2, map_.width() - 3) for y in (2, map_.height() - 40)]
        return all(picture.pixelColor(*spot).green() < 120 for spot in spots)

    assert not map_.tiles.source.on and not is_covered()
    faulty = use(address)
    assert "{z}" in faulty.complaint.text()
    faulty.reject()
    use(address + "/{z}/{x}/{y}.png")
    user.qtbot.waitUntil(is_covered)
    user.qtbot.wait(200)
    paths, count = [path for path, _ in seen], len(seen)
    assert len({path.split("/")[1] for path in paths}) == 1
    assert len(set(paths)) == count <= (map_.width() // 181 + 2) * (map_.height() // 181 + 2)
    assert all(agent.startswith("busplanner/") for _, agent in seen)

    use(address + "/{z}/{x}/{y}.png")
    user.qtbot.waitUntil(is_covered)
    assert len(seen) == count

    use(address + "/refused/{z}/{x}/{y}.png")
    user.qtbot.waitUntil(lambda: "did not load" in user.window.status.text())
    user.qtbot.wait(200)
    assert len(seen) <= count + 2
