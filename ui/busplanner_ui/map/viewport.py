"""Which part of the world is in view, and where each point falls."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QRectF

from busplanner.model.globe import EARTH_RADIUS
from busplanner.model.places import Point
from busplanner.model.units import Flags, Floats


def to_world(points: Floats, geographic: bool) -> Floats:
    """Web Mercator metres or the plane's own units, with y growing downwards as on a screen."""
    if not geographic:
        return np.column_stack([points[:, 0], -points[:, 1]])
    lon, lat = np.radians(points[:, 0]), np.radians(np.clip(points[:, 1], -85, 85))
    return np.column_stack([lon * EARTH_RADIUS, -np.arcsinh(np.tan(lat)) * EARTH_RADIUS])


def from_world(x: float, y: float, geographic: bool) -> Point:
    """The position of a world point."""
    if not geographic:
        return Point(x, -y)
    lon = (math.degrees(x / EARTH_RADIUS) + 180) % 360 - 180
    lat = math.degrees(math.atan(math.sinh(min(max(-y / EARTH_RADIUS, -4), 4))))
    return Point(round(lon, 7), round(lat, 7))


@dataclass(frozen=True, slots=True)
class Viewport:
    """The world point at the centre, pixels per world unit, and the size in pixels."""

    x: float
    y: float
    scale: float
    width: float
    height: float

    @classmethod
    def fitting(cls, world: Floats, width: float, height: float, least_span: float) -> "Viewport":
        """A view of all these points, with a margin."""
        if not len(world):
            return cls(0, 0, 1, width, height)
        low, high = world.min(axis=0), world.max(axis=0)
        room = np.maximum((width - 70, height - 76), 20)
        scale = (room / np.maximum(high - low, least_span)).min()
        x, y = (low + high) / 2
        return cls(float(x), float(y), float(scale), width, height)

    @property
    def rect(self) -> QRectF:
        """The view in pixels."""
        return QRectF(0, 0, self.width, self.height)

    @property
    def metres_per_pixel(self) -> float:
        """On the ground at the centre of a geographic view."""
        return 1 / (self.scale * math.cosh(min(abs(self.y) / EARTH_RADIUS, 4)))

    def to_screen(self, world: Floats) -> Floats:
        """Pixels from the top left corner."""
        screen: Floats = (world - (self.x, self.y)) * self.scale + (self.width / 2, self.height / 2)
        return screen

    def shows(self, screen: Floats, margin: float = 0) -> Flags:
        """Which of these pixels lie in the view, grown by a margin."""
        half = np.array([self.width, self.height]) / 2
        return np.asarray((abs(screen - half) <= half + margin).all(axis=1))

    def panned(self, right: float, down: float) -> "Viewport":
        """The view after dragging the map by so many pixels."""
        return replace(self, x=self.x - right / self.scale, y=self.y - down / self.scale)

    def zoomed(self, factor: float, x: float, y: float) -> "Viewport":
        """The view magnified about the pixel x, y, which stays where it is."""
        right, down = x - self.width / 2, y - self.height / 2
        centred = self.panned(-right, -down)
        return replace(centred, scale=self.scale * factor).panned(right, down)

    def rect_of(self, other: "Viewport") -> QRectF:
        """Where a picture of another view belongs in this one."""
        x, y = self.to_screen(np.array([other.x, other.y]))
        width, height = (side * self.scale / other.scale for side in (other.width, other.height))
        return QRectF(x - width / 2, y - height / 2, width, height)
