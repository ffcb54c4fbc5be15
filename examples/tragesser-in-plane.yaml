# The in-plane Monte Carlo of Tragesser, "Satellite formation design for space based radar applications": 20 orbits in
# a 3 m deadband, with its errors. For the paper's own law, set law: two_burn, horizon_s: 1800 and filtered: false.
name: Tragesser, in-plane
start: 2024-03-01T00:00:00Z
duration_s: 126100
runs: 100
chief_orbit: {altitude_m: 999863, inclination_deg: 50}
design_method: period_matching
force_model: &j2 {gravity_degree: 2, gravity_order: 0, sun_moon: false, srp: false, drag: none, solid_tides: false, relativity: false}

x-satellite: &satellite
  {mass_kg: 100, dry_mass_kg: 90, drag_area_m2: 1, cd: 2.2, srp_area_m2: 1, cr: 1.3,
   thrusters: [{id: main, thrust_n: 0.1, isp_s: 220, max_on_s: 20}]}

spacecraft: {chief: *satellite, deputy: *satellite}
offsets: {deputy: {sigma_position_m: 0.005, sigma_velocity_m_s: 0.0005}}
navigation: {sigma_position_m: 0.005, sigma_velocity_m_s: 0.0005, step_s: 60, arc_s: 1500}
execution: {sigma_magnitude: 0.05}

group:
  lead_time_s: 0
  estimation: {force_model: *j2, detect_burns: false}
  strategy:
    kind: deadband
    tolerance_m: 3
    horizon_s: 12610
    chief: chief
    deputies: [{id: deputy, geometry: {kind: relative_ellipse, semi_major_m: 500, cross_amplitude_m: 0}}]
