# Two satellites in one box at 19.2 deg east, kept apart by their eccentricity and inclination vectors.
x-bus: &bus
  mass_kg: 3000
  dry_mass_kg: 2400
  drag_area_m2: 113
  cd: 2.2
  srp_area_m2: 113
  cr: 1.3
  thrusters:
    - {id: east, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 1, 0]}
    - {id: west, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, -1, 0]}
    - {id: north, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 0, 1]}
    - {id: south, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 0, -1]}

spacecraft:
  geo-1: *bus
  geo-2: *bus

groups:
  slot:
    clock: simulated  # the telemetry in examples/telemetry is from the past; use wall in operations
    min_separation_m: 5000
    strategy:
      kind: geo_ei
      longitude_deg: 19.2
      longitude_half_width_deg: 0.1
      latitude_half_width_deg: 0.1
      cycle_days: 14
      eccentricity_radius: 2.25e-4
      members:
        - {id: geo-1, eccentricity_centre: [1.4e-4, 0], inclination_centre_deg: [0.015, 0]}
        - {id: geo-2, eccentricity_centre: [-1.4e-4, 0], inclination_centre_deg: [-0.015, 0]}
