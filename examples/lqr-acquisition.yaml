# The case of "Formation control of satellites subject to J2 perturbations": from 1000 km ahead and
# drifting, to 200 km along-track, with 300 s of 1 N an orbit. The mass is ours.
name: Acquiring 200 km
start: 2024-03-01T00:00:00Z
cycles: 20
chief_orbit: {altitude_m: 585e3, inclination_deg: 10}

x-satellite: &satellite
  mass_kg: 100
  dry_mass_kg: 80
  drag_area_m2: 1
  cd: 2.2
  srp_area_m2: 1
  cr: 1.3
  thrusters:
    - {id: main, thrust_n: 1, isp_s: 220, min_on_s: 0.1, max_on_s: 300, slew_s: 180, min_interval_s: 5480}

spacecraft: {chief: *satellite, deputy: *satellite}
offsets:
  deputy: {from_chief: true, position_rtn_m: [10e3, 1000e3, 5e3], velocity_rtn_m_s: [10, 20, 50]}

group:
  strategy:
    kind: lqr_pwm
    chief: chief
    deputies: [{id: deputy, geometry: {kind: along_track, separation_m: 200e3}}]
