# Case 3 of table 4.1 in Rausch, "Relative orbit control of collocated geostationary spacecraft".
# The paper gives the area to mass ratio; the year, cr and the box are ours.
name: Rausch, case 3
start: 2012-01-01T00:00:00Z
cycles: 26

x-satellite: &satellite
  mass_kg: 3000
  dry_mass_kg: 2000
  drag_area_m2: 113.01
  cd: 2.2
  srp_area_m2: 113.01
  cr: 1.3
  thrusters:
    - {id: east, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 1, 0]}
    - {id: west, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, -1, 0]}
    - {id: north, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 0, 1]}
    - {id: south, thrust_n: 10, isp_s: 290, min_on_s: 0.1, direction_rtn: [0, 0, -1]}

spacecraft:
  chief: *satellite
  deputy-1: *satellite
  deputy-2: *satellite
  deputy-3: *satellite
  deputy-4: *satellite
  deputy-5: *satellite
  deputy-6: *satellite

group:
  strategy:
    kind: geo_ei
    planner: classical
    longitude_deg: -19
    longitude_half_width_deg: 0.1
    latitude_half_width_deg: 0.1
    cycle_days: 14
    eccentricity_radius: 0.0003
    chief: chief
    members:
      - {id: chief}
      - {id: deputy-1, eccentricity_centre: [-0.000272, 0], inclination_centre_deg: [-0.024, 0]}
      - {id: deputy-2, eccentricity_centre: [-0.000136, -0.00023556], inclination_centre_deg: [-0.012, -0.020785]}
      - {id: deputy-3, eccentricity_centre: [0.000136, -0.00023556], inclination_centre_deg: [0.012, -0.020785]}
      - {id: deputy-4, eccentricity_centre: [0.000272, 0], inclination_centre_deg: [0.024, 0]}
      - {id: deputy-5, eccentricity_centre: [0.000136, 0.00023556], inclination_centre_deg: [0.012, 0.020785]}
      - {id: deputy-6, eccentricity_centre: [-0.000136, 0.00023556], inclination_centre_deg: [-0.012, 0.020785]}
