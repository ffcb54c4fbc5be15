# For `stationkeeper uplink yamcs`. Names and arguments are those of your mission database.
url: http://127.0.0.1:8090
spacecraft:
  demo-deputy: {instance: simulator, processor: realtime}
commands:
  slew:
    name: /AOCS/SCHEDULE_SLEW
    args: {time: $start, r: $direction_rtn.0, t: $direction_rtn.1, n: $direction_rtn.2}
  burn:
    name: /PROP/SCHEDULE_BURN
    args: {time: $start, seconds: $duration_s, thruster: $thruster_id}
confirm_s: 30
