# TechSat-21's triangle, from Lim, Bang, Park and Park: 15 orbits under J2-J8 with no control.
# Set design_method: hill to see it break up.
name: TechSat-21
start: 2024-03-01T00:00:00Z
duration_s: 86100
control: false
chief_orbit: {altitude_m: 550003, inclination_deg: 35, eccentricity: 0.005}
design_method: rate_matching
force_model: {gravity_degree: 8, gravity_order: 0, sun_moon: false, srp: false, drag: none, solid_tides: false, relativity: false}

x-satellite: &satellite {mass_kg: 150, drag_area_m2: 1, cd: 2.2, srp_area_m2: 1, cr: 1.3}
spacecraft: {centre: *satellite, one: *satellite, two: *satellite, three: *satellite}

group:
  strategy:
    kind: lqr_pwm
    chief: centre
    tolerance_m: 100
    deputies:
      - {id: one, geometry: {kind: projected_circular, radius_m: 500, phase_deg: 0}}
      - {id: two, geometry: {kind: projected_circular, radius_m: 500, phase_deg: 240}}
      - {id: three, geometry: {kind: projected_circular, radius_m: 500, phase_deg: 120}}
