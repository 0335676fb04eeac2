"""How the substations are related: what feeds each, where it stands, and which are tied."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from forecasting.messages import InputError, Message

COINCIDENCE = 0.97  # as in groups of Ausgrid substations; see docs/validation.md
_EARTH_RADIUS = 6371.0088  # km, the mean radius


@dataclass(frozen=True)
class NetworkSite:
    """A substation's or a supply point's place in the network.

    Parameters
    ----------
    name : str
        As in the peaks. A supply point need have no peaks.
    parent : str
        The supply point that feeds it. A blank is the top of the network.
    region : str
        The area by which results are grouped.
    latitude, longitude : float, optional
        Both or neither. [degrees north and east]
    """

    name: str
    parent: str = ""
    region: str = ""
    latitude: float | None = None
    longitude: float | None = None

    def __post_init__(self) -> None:
        north, east = self.latitude, self.longitude
        if north is None and east is None:
            return
        if north is None or east is None or not (abs(north) <= 90 and abs(east) <= 180):
            raise InputError(
                Message(
                    "The position of {name} needs a latitude from -90 to 90 and a longitude from "
                    "-180 to 180, in degrees. Give both, or neither.",
                    name=self.name,
                )
            )


@dataclass(frozen=True)
class Tie:
    """Two substations that can take each other's load.

    Parameters
    ----------
    first, second : str
        Their names, in either order.
    size : float
        The most load that can move, in `unit`.
    unit : str
        Such as "MW" or "MVA". A blank is the unit of the peaks.
    """

    first: str
    second: str
    size: float
    unit: str = ""

    def __post_init__(self) -> None:
        if self.first == self.second or not 0 < self.size < math.inf:
            raise InputError(Message("A tie needs two different substations and a size."))


@dataclass(frozen=True)
class Network:
    """The hierarchy, regions, positions and ties of a fleet. An empty one is false.

    Any name that is another's parent is a supply point. A name that the network does not hold
    has no parent, region or position, and no lookup raises for it.

    Parameters
    ----------
    sites : tuple of NetworkSite
        Each name once. A parent need not be listed. A loop raises `InputError`.
    ties : tuple of Tie
        The pairs of substations between which load can move.
    coincidence : float
        A supply point's peak over the sum of its substations' peaks, above 0 and at most 1. It
        serves where there is neither a meter nor readings.

    Examples
    --------
    >>> network = Network((NetworkSite("Mill", "East"), NetworkSite("East", "Grid")))
    >>> network.ancestors("Mill"), network.substations_under("Grid")
    (('East', 'Grid'), ('Mill',))
    """

    sites: tuple[NetworkSite, ...] = ()
    ties: tuple[Tie, ...] = ()
    coincidence: float = COINCIDENCE

    def __post_init__(self) -> None:
        if not 0 < self.coincidence <= 1:
            raise InputError(Message("Give a coincidence factor above 0 and at most 1."))
        seen: set[str] = set()
        for site in self.sites:
            if site.name in seen:
                raise InputError(
                    Message("{name} is in the network twice. Keep one row.", name=site.name)
                )
            seen.add(site.name)
            self.ancestors(site.name)

    def __bool__(self) -> bool:
        return bool(self.sites or self.ties)

    @cached_property
    def by_name(self) -> dict[str, NetworkSite]:
        """Each listed site, by name."""
        return {site.name: site for site in self.sites}

    @cached_property
    def _children(self) -> dict[str, tuple[str, ...]]:
        fed: dict[str, list[str]] = {}
        for site in self.sites:
            if site.parent:
                fed.setdefault(site.parent, []).append(site.name)
        return {parent: tuple(sorted(fed[parent])) for parent in sorted(fed)}

    @property
    def supply_points(self) -> tuple[str, ...]:
        """Every name that feeds another, at any level, in order of name."""
        return tuple(self._children)

    def is_supply_point(self, name: str) -> bool:
        """Whether it feeds another site."""
        return name in self._children

    def parent(self, name: str) -> str:
        """The supply point that feeds it, or a blank."""
        return self.by_name[name].parent if name in self.by_name else ""

    def ancestors(self, name: str) -> tuple[str, ...]:
        """The supply points above it, nearest first."""
        chain = [name]
        while parent := self.parent(chain[-1]):
            if parent in chain:
                raise InputError(
                    Message(
                        "The network has a loop: {loop}. Correct the parent of one of them.",
                        loop=" → ".join([*chain[chain.index(parent) :], parent]),
                    )
                )
            chain.append(parent)
        return tuple(chain[1:])

    def children(self, name: str) -> tuple[str, ...]:
        """The sites that it feeds directly, in order of name."""
        return self._children.get(name, ())

    def descendants(self, name: str) -> tuple[str, ...]:
        """Every site below it, with each supply point before those that it feeds."""
        return tuple(
            site for child in self.children(name) for site in (child, *self.descendants(child))
        )

    def substations_under(self, name: str) -> tuple[str, ...]:
        """The sites below it that feed no other."""
        return tuple(site for site in self.descendants(name) if not self.is_supply_point(site))

    def region(self, name: str) -> str:
        """Its own, else that of the nearest point above it, else the one that all below share."""
        for site in (name, *self.ancestors(name)):
            if site in self.by_name and self.by_name[site].region:
                return self.by_name[site].region
        below = {self.by_name[site].region for site in self.descendants(name)} - {""}
        return below.pop() if len(below) == 1 else ""

    def position(self, name: str) -> tuple[float, float] | None:
        """Its latitude and longitude, if they were given."""
        site = self.by_name.get(name)
        if site is None or site.latitude is None or site.longitude is None:
            return None
        return site.latitude, site.longitude

    def distance(self, first: str, second: str) -> float | None:
        """The great-circle distance between two sites, if both have a position. [km]"""
        here, there = self.position(first), self.position(second)
        if here is None or there is None:
            return None
        north, east, other_north, other_east = map(math.radians, (*here, *there))
        haversine = (
            math.sin((other_north - north) / 2) ** 2
            + math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
        )
        return 2 * _EARTH_RADIUS * math.asin(min(math.sqrt(haversine), 1))

    def following(self, old: str, new: str | None) -> "Network":
        """With `new` in the place of `old`, or without `old` if `new` is None.

        What a removed point fed passes to its parent. If `new` has a place already, it keeps it.
        """
        above = self.parent(old)
        placed = new in self.by_name or (new is not None and self.is_supply_point(new))
        upstream = {new, *self.ancestors(new)} if new else set()
        sites = []
        for site in self.sites:
            if site.name == old:
                if new is not None and not placed:
                    sites.append(replace(site, name=new))
            elif site.parent == old:
                parent = above if new is None or site.name in upstream else new
                sites.append(replace(site, parent=parent))
            else:
                sites.append(site)
        ties: dict[frozenset[str], Tie] = {}
        for tie in self.ties:
            first, second = (new if end == old else end for end in (tie.first, tie.second))
            if first is None or second is None or first == second:
                continue
            # Of two ties that now join the same pair, the one that `new` had already stays.
            pair = frozenset((first, second))
            if pair not in ties or old not in (tie.first, tie.second):
                ties[pair] = replace(tie, first=first, second=second)
        return replace(self, sites=tuple(sites), ties=tuple(ties.values()))
