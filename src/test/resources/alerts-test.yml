# Run by promtool, from MonitoringTest.
rule_files:
  - ../../../config/prometheus/alerts.yml

tests:
  - interval: 1m
    input_series:
      - series: garnish_decorator_layers{instance="a", decorator="guard", kind="protection", state="off"}
        values: 0 0 1x10
      - series: garnish_decorator_layers{instance="a", decorator="logging", kind="observer", state="off"}
        values: 3x12
      - series: garnish_settings_failing{instance="a", source="file"}
        values: 0 1x11
      - series: garnish_method_duration_seconds_count{job="j", class="Shop", method="pay", exception="none"}
        values: 0+90x12
      - series: garnish_method_duration_seconds_count{job="j", class="Shop", method="pay", exception="IOException"}
        values: 0+10x12
      - series: garnish_method_duration_seconds_count{job="j", class="Shop", method="take", exception="CancellationException"}
        values: 0+10x20
      - series: garnish_method_duration_seconds_count{job="j", class="Shop", method="ask", exception="CallRefusedException"}
        values: 0+10x12
      - series: garnish_breaker_state{instance="a", class="Shop", method="pay"}
        values: 2x12
      - series: garnish_breaker_state{instance="a", class="Shop", method="ask"}
        values: 2 2 0x10
    alert_rule_test:
      - { eval_time: 1m, alertname: GarnishProtectionOff, exp_alerts: [] }
      - { eval_time: 2m, alertname: GarnishSettingsFailing, exp_alerts: [] }
      - eval_time: 3m
        alertname: GarnishProtectionOff
        exp_alerts:
          - exp_labels: { severity: critical, instance: a, decorator: guard, kind: protection, state: "off" }
            exp_annotations: { summary: guard is switched off on a }
      - eval_time: 4m
        alertname: GarnishSettingsFailing
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, source: file }
            exp_annotations: { summary: a cannot apply the settings from its file }
      - eval_time: 10m
        alertname: GarnishErrorRate
        exp_alerts:
          - exp_labels: { severity: warning, job: j, class: Shop, method: pay }
            exp_annotations: { summary: "Over 5% of calls to Shop#pay fail" }
      - eval_time: 10m
        alertname: GarnishBreakerOpen
        exp_alerts:
          - exp_labels: { severity: warning, instance: a, class: Shop, method: pay }
            exp_annotations: { summary: "The breaker of Shop#pay stays open on a" }
