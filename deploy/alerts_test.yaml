# promtool test rules deploy/alerts_test.yaml
rule_files: [alerts.yaml]
evaluation_interval: 30s

tests:
  - name: a healthy leader beside a standby, with an old alert, raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="fixcall-a",instance="one"}', values: 1x30}
      - {series: 'up{job="fixcall-a",instance="two"}', values: 0x30}
      - {series: 'fixcall_journal_sync_seconds_count{job="fixcall-a",instance="one"}', values: 0+4x30}
      - {series: 'fixcall_session_logged_on{job="fixcall-a",instance="one",session="BROKER1"}', values: 1x30}
      - {series: 'fixcall_session_logged_on{job="fixcall-a",instance="one",session="BROKER2"}', values: 0x30}
      - {series: 'fixcall_session_waiting_reports{job="fixcall-a",instance="one",session="BROKER2"}', values: 5000x30}
      - {series: 'fixcall_upstream_alerts_total{job="fixcall-a",code="GAP"}', values: 1x30}
      - {series: 'fixcall_monitor_alerts_total{job="fixcall-monitor",code="SEQUENCE_RESET"}', values: 0+1x30}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 20m, exp_samples: []}

  - name: each fault raises its alert, at a counter's first event too
    interval: 1m
    input_series:
      - {series: 'up{job="fixcall-b",instance="one"}', values: 0x30}
      - {series: 'fixcall_journal_sync_seconds_count{job="fixcall-a",instance="one"}', values: 7x30}
      - {series: 'fixcall_journal_sync_seconds_bucket{le="0.5"}', values: 0+9x30}
      - {series: 'fixcall_journal_sync_seconds_bucket{le="+Inf"}', values: 0+9x30}
      - {series: 'fixcall_request_seconds_bucket{le="0.5"}', values: 0+9x30}
      - {series: 'fixcall_request_seconds_bucket{le="+Inf"}', values: 0+9x30}
      - {series: 'process_start_time_seconds{job="fixcall-a"}', values: 0+60x30}
      - {series: 'fixcall_session_logged_on{job="fixcall-a",instance="one",session="BROKER1"}', values: 1x30}
      - {series: 'fixcall_session_waiting_reports{job="fixcall-a",instance="one",session="BROKER1"}', values: 2000x30}
      - {series: 'fixcall_session_logged_on{session="BROKER2"}', values: 0x30}
      - {series: 'fixcall_session_waiting_reports{session="BROKER2"}', values: 0+1x30}
      - {series: 'fixcall_session_logged_on{session="BROKER7>B3"}', values: 0x30}
      - {series: 'fixcall_door_incidents_total{kind="bad_credentials"}', values: 0+9x30}
      - {series: 'fixcall_door_incidents_total{kind="slow_client"}', values: _x18 1x12}
      - {series: 'fixcall_risk_alerts_total{firm="1",kind="near",limit="max_position"}', values: _x18 1x12}
      - {series: 'fixcall_refusals_total{code="RISK_LIMIT"}', values: _x18 1x12}
      - {series: 'fixcall_upstream_alerts_total{code="LOST"}', values: _x18 1x12}
      - {series: 'fixcall_monitor_feed_live{feed="DROPCOPY1"}', values: 0x30}
      - {series: 'fixcall_monitor_alerts_total{code="OVERFILL"}', values: 0x18 1x12}
      - {series: 'fixcall_monitor_alerts_total{code="REFUSAL_BURST"}', values: 0x18 1x12}
      - {series: fixcall_monitor_webhook_waiting_alerts, values: 3x30}
    promql_expr_test:
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 20m
        exp_samples: [{labels: "{}", value: 17}]
