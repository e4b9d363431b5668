# Prometheus alert rules: list this file under rule_files.
#
# Scrape each venue or filter, with its standbys, as a job of its own whose name begins with "fixcall", such as
# fixcall-rates, and give it an API token of the role view. Begin a monitor's job with "fixcall-monitor".
# A standby answers /metrics with 503, so it counts as down: these rules watch the job, and not each process.
#
# Some counters have no series until their first event, which increase() would miss. "unless ... offset" catches that one.
groups:
  - name: fixcall
    rules:
      - alert: FixcallDown
        expr: max by (job) (up{job=~"fixcall.*"}) == 0
        for: 30s
        labels: {severity: page}
        annotations: {summary: "No process of {{ $labels.job }} is serving. See its log."}
      - alert: FixcallJournalStalled
        # A session that is logged on has at least its heartbeats journaled, unless its HeartBtInt is 0.
        expr: increase(fixcall_journal_sync_seconds_count[2m]) == 0 and on (job, instance) fixcall_session_logged_on == 1
        for: 1m
        labels: {severity: page}
        annotations: {summary: "{{ $labels.job }} has written nothing for minutes, so nothing is being acknowledged. See its disk, or NATS."}
      - alert: FixcallJournalSlow
        expr: histogram_quantile(0.99, rate(fixcall_journal_sync_seconds_bucket[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "One write in a hundred of {{ $labels.job }} takes over 100 ms, and every answer waits for it."}
      - alert: FixcallRequestsSlow
        expr: histogram_quantile(0.99, rate(fixcall_request_seconds_bucket[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "One request in a hundred waits over 100 ms for its turn at {{ $labels.job }}."}
      - alert: FixcallRestarting
        expr: changes(process_start_time_seconds{job=~"fixcall.*"}[15m]) > 2
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} of {{ $labels.job }} keeps restarting."}
      - alert: FixcallSessionBehind
        expr: fixcall_session_waiting_reports > 1000 and fixcall_session_logged_on == 1
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.session }} is logged on, and has {{ $value }} reports waiting."}
      - alert: FixcallSessionAway
        expr: delta(fixcall_session_waiting_reports[10m]) > 0 and fixcall_session_logged_on == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.session }} is away, and is not hearing what happens to its orders."}
      - alert: FixcallBadCredentials
        expr: increase(fixcall_door_incidents_total{kind="bad_credentials"}[5m]) > 10
        labels: {severity: warning}
        annotations: {summary: "Logons to {{ $labels.job }} keep failing. Its log has the addresses."}
      - alert: FixcallClientsTurnedAway
        expr: |
          increase(fixcall_door_incidents_total{kind=~"slow_client|too_many_connections"}[5m]) > 0
          or fixcall_door_incidents_total{kind=~"slow_client|too_many_connections"} unless fixcall_door_incidents_total offset 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} has dropped a connection: {{ $labels.kind }}."}

  - name: fixcall-risk
    rules:
      - alert: FixcallRiskAlert
        expr: increase(fixcall_risk_alerts_total[5m]) > 0 or fixcall_risk_alerts_total unless fixcall_risk_alerts_total offset 5m
        labels: {severity: warning}
        annotations: {summary: "Firm {{ $labels.firm }}, {{ $labels.limit }}: {{ $labels.kind }}. See fixcall ctl firm {{ $labels.firm }}."}
      - alert: FixcallRiskRefusals
        expr: |
          increase(fixcall_refusals_total{code=~"RISK_LIMIT|BLOCKED|THROTTLED"}[5m]) > 0
          or fixcall_refusals_total{code=~"RISK_LIMIT|BLOCKED|THROTTLED"} unless fixcall_refusals_total offset 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} is refusing orders with {{ $labels.code }}."}

  - name: fixcall-filter
    rules:
      - alert: FixcallUpstreamDown
        expr: fixcall_session_logged_on{session=~".+>.+"} == 0
        for: 30s
        labels: {severity: page}
        annotations: {summary: "{{ $labels.session }} is not logged on, so {{ $labels.job }} can neither send nor cancel."}
      - alert: FixcallUpstreamAlert
        expr: increase(fixcall_upstream_alerts_total[5m]) > 0 or fixcall_upstream_alerts_total unless fixcall_upstream_alerts_total offset 5m
        labels: {severity: page}
        annotations: {summary: "{{ $labels.code }} at {{ $labels.job }}: its positions may be wrong. See fixcall ctl alerts."}

  - name: fixcall-monitor
    rules:
      - alert: FixcallMonitorFeedDown
        expr: fixcall_monitor_feed_live == 0 or time() - fixcall_monitor_feed_heard_timestamp_seconds > 120
        for: 1m
        labels: {severity: page}
        annotations: {summary: "The drop copy {{ $labels.feed }} is down, behind or silent, so its positions are stale."}
      - alert: FixcallMonitorAlert
        expr: increase(fixcall_monitor_alerts_total{code!~"SEQUENCE_RESET|REFUSAL_BURST"}[5m]) > 0
        labels: {severity: page}
        annotations: {summary: "{{ $labels.job }} has raised {{ $labels.code }}."}
      - alert: FixcallMonitorRefusalBurst
        expr: increase(fixcall_monitor_alerts_total{code="REFUSAL_BURST"}[5m]) > 0
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} has seen a session refused again and again."}
      - alert: FixcallMonitorWebhook
        expr: min_over_time(fixcall_monitor_webhook_waiting_alerts[5m]) > 0 or increase(fixcall_monitor_webhook_lost_total[15m]) > 0
        labels: {severity: warning}
        annotations: {summary: "The alerts of {{ $labels.job }} are not reaching its webhook."}
