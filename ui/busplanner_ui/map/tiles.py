"""An optional background of map tiles, fetched as OpenStreetMap's tile policy asks.

Requests name the application. Only the tiles in view are fetched, two at a time, once the view has
come to rest. They are kept on disk for as long as the server says, or else for a week.
"""

import math
from collections import OrderedDict
from dataclasses import dataclass
from importlib.metadata import version

import platformdirs
from PySide6.QtCore import QDateTime, QIODevice, QObject, QRectF, QSettings, QTimer, QUrl, Signal
from PySide6.QtGui import QImage, QPainter
from PySide6.QtNetwork import (
    QNetworkAccessManager,
    QNetworkCacheMetaData,
    QNetworkDiskCache,
    QNetworkReply,
    QNetworkRequest,
)

from busplanner.errors import InputError
from busplanner.model.globe import EARTH_RADIUS
from busplanner_ui.map.viewport import Viewport
from busplanner_ui.remembered import is_on

Tile = tuple[int, int, int]

_WORLD = 2 * math.pi * EARTH_RADIUS
_PIXELS, _DEEPEST = 256, 19
_AT_ONCE, _AT_REST, _IN_MEMORY, _ON_DISK = 2, 300, 200, 200 * 2**20
_WEEK = 7


@dataclass(frozen=True, slots=True)
class TileSource:
    """An address with `{z}`, `{x}` and `{y}`, and the credit that its owner asks for."""

    on: bool = False
    address: str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    credit: str = "© OpenStreetMap contributors"

    def __post_init__(self) -> None:
        url = self.url((0, 0, 0))
        is_whole = all(mark in self.address for mark in ("{z}", "{x}", "{y}"))
        if not (is_whole and url.isValid() and url.host() and url.scheme() in ("http", "https")):
            raise InputError("The address starts with https:// and holds {z}, {x} and {y}.")
        if not self.credit.strip():
            raise InputError("Give the credit that the tiles' owner asks for.")

    @classmethod
    def saved(cls) -> "TileSource":
        """The user's choice. It is no part of a project, so no file can switch it on."""
        usual, settings = cls(), QSettings()
        texts = (
            str(settings.value(f"tiles/{k}", getattr(usual, k))) for k in ("address", "credit")
        )
        try:
            return cls(is_on("tiles/on"), *texts)
        except InputError:
            return usual

    def save(self) -> None:
        """Remember it."""
        for key in ("on", "address", "credit"):
            QSettings().setValue(f"tiles/{key}", getattr(self, key))

    def url(self, tile: Tile) -> QUrl:
        """Where a tile is."""
        text = self.address
        for mark, number in zip(("{z}", "{x}", "{y}"), tile, strict=True):
            text = text.replace(mark, str(number))
        return QUrl(text.replace("{s}", "a"))


class _Cache(QNetworkDiskCache):
    def prepare(self, data: QNetworkCacheMetaData) -> QIODevice:
        if not data.expirationDate().isValid():
            data.setExpirationDate(QDateTime.currentDateTimeUtc().addDays(_WEEK))
        return super().prepare(data)


class Tiles(QObject):
    """A tile that fails is not asked for again. `failed` tells the first failure."""

    arrived = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.source = TileSource.saved()
        self._images: OrderedDict[Tile, QImage] = OrderedDict()
        self._wanted: list[Tile] = []
        self._replies: dict[Tile, QNetworkReply] = {}
        self._lost: set[Tile] = set()
        self._refused = False
        self._network: QNetworkAccessManager | None = None
        self._timer = QTimer(self, singleShot=True, interval=_AT_REST)
        self._timer.timeout.connect(self._fetch)

    def use(self, source: TileSource) -> None:
        """Start over with another source."""
        replies, self._replies, self._wanted = self._replies, {}, []
        for reply in replies.values():
            reply.abort()
        self.source, self._images, self._lost, self._refused = source, OrderedDict(), set(), False
        self.arrived.emit()

    def draw(self, painter: QPainter, view: Viewport, opacity: float) -> None:
        """Draw the tiles at hand, and ask for the others."""
        boxes = _in_view(view)
        if list(boxes) != self._wanted:
            self._wanted = list(boxes)
            self._timer.start()
        painter.save()
        painter.setOpacity(opacity)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for tile, box in boxes.items():
            if tile in self._images:
                self._images.move_to_end(tile)
                painter.drawImage(box, self._images[tile])
        painter.restore()

    def _fetch(self) -> None:
        if not self.source.on or self._refused or self._timer.isActive():
            return
        if self._network is None:
            self._network, cache = QNetworkAccessManager(self), _Cache(self)
            cache.setCacheDirectory(str(platformdirs.user_cache_path("busplanner") / "tiles"))
            cache.setMaximumCacheSize(_ON_DISK)
            self._network.setCache(cache)
        known = self._images.keys() | self._replies.keys() | self._lost
        for tile in [t for t in self._wanted if t not in known][: _AT_ONCE - len(self._replies)]:
            request = QNetworkRequest(self.source.url(tile))
            agent = f"busplanner/{version('busplanner')} (desktop school bus planner)"
            request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, agent)
            request.setTransferTimeout(20_000)
            reply = self._replies[tile] = self._network.get(request)
            reply.finished.connect(self._take)

    def _take(self) -> None:
        reply = self.sender()
        assert isinstance(reply, QNetworkReply)
        reply.deleteLater()
        tile = next((tile for tile, each in self._replies.items() if each is reply), None)
        if tile is None:
            return
        del self._replies[tile]
        is_sound = reply.error() == QNetworkReply.NetworkError.NoError
        if is_sound and not (image := QImage.fromData(reply.readAll())).isNull():
            self._images[tile] = image
            while len(self._images) > max(_IN_MEMORY, len(self._wanted)):
                self._images.popitem(last=False)
            self.arrived.emit()
        else:
            status = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute)
            self._refused |= status in (403, 418, 429)
            if not self._lost:
                self.failed.emit(self.tr("it is no picture") if is_sound else reply.errorString())
            self._lost.add(tile)
        self._fetch()


def _in_view(view: Viewport) -> dict[Tile, QRectF]:
    """The tiles that a view of the globe shows, each with its pixels."""
    zoom = min(max(round(math.log2(view.scale * _WORLD / _PIXELS)), 0), _DEEPEST)
    side = _WORLD / 2**zoom * view.scale
    left = view.width / 2 - (view.x + _WORLD / 2) * view.scale
    top = view.height / 2 - (view.y + _WORLD / 2) * view.scale
    columns, rows = (
        range(max(math.floor(-start / side), 0), min(math.ceil((size - start) / side), 2**zoom))
        for start, size in ((left, view.width), (top, view.height))
    )
    return {
        (zoom, x, y): QRectF(left + x * side, top + y * side, side + 0.5, side + 0.5)
        for y in rows
        for x in columns
    }
