# Two satellites without thrusters, 2 km off their 10 km station, in air 30% denser than the model.
name: Drag only
start: 2024-03-01T00:00:00Z
cycles: 68
chief_orbit: {altitude_m: 450e3, inclination_deg: 97.2}
density_scale: 1.3

x-satellite: &satellite {mass_kg: 100, drag_area_m2: 2, drag_area_range_m2: [1, 3], cd: 2.2, srp_area_m2: 2, cr: 1.3}
spacecraft: {chief: *satellite, deputy: *satellite}
offsets: {deputy: {position_rtn_m: [0, 2000, 0]}}
navigation: {sigma_position_m: 5}

group:
  strategy:
    kind: differential_drag
    tolerance_m: 250
    horizon_s: 43200
    chief: chief
    deputies: [{id: deputy, geometry: {kind: along_track, separation_m: 10e3}}]
