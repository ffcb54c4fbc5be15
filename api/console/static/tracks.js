// A group's tracks against its limits. `without` is the same prediction with no new command.
import { circle, colour, dots, faint, level, line, moment, plot, scaled, times } from "./plot.js";
import { el } from "./view.js";

const TIME = "time (UTC)";

function compared(tracks, without, seriesOf) {
  const coasts = (without ? seriesOf(without) : []).map((series, k) => faint(...series, !k));
  return [...coasts, ...seriesOf(tracks).map((series, k) => line(...series, k))];
}

function overTime(tracks, without, column, skip = 0) {
  return compared(tracks, without, (all) =>
    Object.entries(all.members).slice(skip).map(([id, track]) => [id, times(track.epochs), track[column]]));
}

export function limitPlots(group, tracks, without, present) {
  const { strategy } = group;
  const now = present ? [moment(present, " latest cycle")] : [];
  if (strategy.kind !== "geo_ei") {
    const shapes = [level(strategy.tolerance_m, "tolerance"), ...now];
    return [plot("Distance from station", TIME, "error (m)", overTime(tracks, without, "error_m", 1), { shapes })];
  }
  return ["longitude", "latitude"].map((name) => {
    const half = strategy[`${name}_half_width_deg`];
    const shapes = [level(half, "box"), level(-half, "box"), ...now];
    return plot(`${name} in the box`, TIME, `${name} from centre (deg)`, overTime(tracks, without, `${name}_deg`), { shapes });
  });
}

export function separationPlot(tracks, without, least) {
  const traces = compared(tracks, without, (all) =>
    all.pairs.map((pair) => [pair.between.join(" – "), times(pair.epochs), scaled(pair.distance_m, 1e-3)]));
  return plot("Separation", TIME, "distance (km)", traces, { shapes: least ? [level(least / 1e3, "least allowed")] : [] });
}

export function slotPlanes({ strategy, min_separation_m: least }, tracks) {
  const members = strategy.members.filter(({ id }) => tracks.members[id]);
  const plane = (x, y, factor, centre) => members.flatMap((member, k) => [
    dots(member.id, scaled(tracks.members[member.id][x], factor), scaled(tracks.members[member.id][y], factor), k),
    { ...dots("centre", ...member[centre].map((value) => [value * factor]), k, { size: 11, symbol: "x-thin-open" }), showlegend: !k },
  ]);
  const circles = members.map(({ eccentricity_centre: [x, y] }, k) =>
    circle(x * 1e4, y * 1e4, strategy.eccentricity_radius * 1e4, { line: { color: colour(k), width: 1, dash: "dot" } }));
  const pairs = tracks.pairs.map((pair, k) => dots(pair.between.join(" – "), scaled(pair.radial_m, 1e-3), scaled(pair.normal_m, 1e-3), k));
  return el("div.grid.narrow",
    plot("Eccentricity vector and control circles", "ex (10⁻⁴)", "ey (10⁻⁴)",
      plane("ex", "ey", 1e4, "eccentricity_centre"), { square: true, shapes: circles }),
    plot("Inclination vector and latitude limit", "ix (deg)", "iy (deg)", plane("ix_deg", "iy_deg", 1, "inclination_centre_deg"),
      { square: true, shapes: [circle(0, 0, strategy.latitude_half_width_deg)] }),
    pairs.length > 0 && plot("Radial-normal separation and its limit", "radial (km)", "normal (km)", pairs,
      { square: true, shapes: [circle(0, 0, (least ?? 1000) / 1e3)] }));
}

export function formationPlanes(tracks) {
  const names = { radial: "radial (m)", along: "along-track (m)", normal: "normal (m)" };
  const planes = [["along", "radial"], ["along", "normal"], ["normal", "radial"]];
  return el("div.grid.narrow", planes.map(([x, y]) => plot(`${y} against ${x}`.replace("along", "along-track"), names[x], names[y],
    Object.entries(tracks.members).slice(1).flatMap(([id, track], k) => [
      dots(id, track[`${x}_m`], track[`${y}_m`], k),
      dots(`${id} target`, track[`target_${x}_m`], track[`target_${y}_m`], k + 1, { size: 8, symbol: "x-thin-open" }),
    ]))));
}

export function commandTimeline(sets) {
  const commands = sets.flatMap((set) => set.commands.map((command) => ({ ...command, of: set.spacecraft_id })));
  commands.sort((a, b) => a.start.localeCompare(b.start));
  const series = (kind, draw) => [...new Set(commands.filter((c) => c.kind === kind).map((c) => c.of))].map((id, k) => {
    const own = commands.filter((c) => c.kind === kind && c.of === id);
    return draw(id, times(own.map((c) => c.start)), own, k);
  });
  const pulses = [
    ...series("burn", (id, x, own, k) => dots(`${id} pulse`, x, own.map((c) => c.duration_s), k, { size: 7 })),
    ...series("slew", (id, x, own, k) => dots(`${id} slew`, x, own.map(() => 0), k, { size: 9, symbol: "line-ns-open" })),
  ];
  const areas = series("drag_area", (id, x, own, k) => line(id, x, own.map((c) => c.area_m2), k, { shape: "hv" }));
  return [
    pulses.length > 0 && plot("Slews and pulses", TIME, "on-time (s)", pulses),
    areas.length > 0 && plot("Drag areas", TIME, "area (m²)", areas),
  ];
}
