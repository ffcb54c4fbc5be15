# The in-track formation of Wedekind's thesis on differential drag, held by its PI law with its smaller gains.
# The thesis's drag is 10,000 times too weak; cd is scaled to match, so that the planner knows it too.
name: Wedekind, in-track
start: 2024-03-01T00:00:00Z
duration_s: 720000
chief_orbit: {altitude_m: 240e3, inclination_deg: 90}  # 250 km over the ellipsoid on average
force_model: &forces
  {gravity_degree: 0, sun_moon: false, srp: false, drag: exponential, solid_tides: false, relativity: false}

spacecraft:
  chief: {mass_kg: 100, drag_area_m2: 2, cd: 2.2e-4, srp_area_m2: 0, cr: 0}
  deputy: {mass_kg: 100, drag_area_m2: 1.5, drag_area_range_m2: [0, 10], cd: 2.2e-4, srp_area_m2: 0, cr: 0}

group:
  lead_time_s: 0
  estimation: {force_model: *forces}
  strategy:
    kind: differential_drag
    law: pi
    proportional_gain: 15
    integral_gain: 2
    horizon_s: 21600
    chief: chief
    deputies: [{id: deputy, geometry: {kind: in_track, separation_m: 1000}}]
