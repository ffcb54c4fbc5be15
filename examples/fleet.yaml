# A fleet file for `stationkeeper apply` and `stationkeeper plan`. Its fields are those of the API.
# Top-level keys that start with x- hold YAML anchors.
x-bus: &bus
  mass_kg: 100
  dry_mass_kg: 85
  drag_area_m2: 1.0
  cd: 2.2
  srp_area_m2: 1.0
  cr: 1.3
  thrusters:
    - {id: main, thrust_n: 1.0, isp_s: 220, min_on_s: 0.5, max_on_s: 300, slew_s: 180}

spacecraft:
  lead: *bus
  trail: *bus

groups:
  pair:
    clock: simulated  # the telemetry in examples/telemetry is from the past; use wall in operations
    strategy:
      kind: lqr_pwm
      chief: lead
      horizon_s: 21600
      deputies:
        - {id: trail, geometry: {kind: along_track, separation_m: -50000}}
