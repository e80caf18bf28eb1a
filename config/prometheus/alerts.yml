groups:
  - name: garnish
    rules:
      - alert: GarnishProtectionOff
        expr: garnish_decorator_layers{kind="protection", state="off"} > 0
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.decorator }} is switched off on {{ $labels.instance }}"

      - alert: GarnishSettingsFailing
        expr: garnish_settings_failing > 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} cannot apply the settings from its {{ $labels.source }}"

      # A refusal is the caller's fault, so it does not count as an error.
      - alert: GarnishErrorRate
        expr: |
          sum by (job, class, method) (rate(garnish_method_duration_seconds_count{exception!~"none|CallRefusedException|CancellationException"}[5m]))
            / sum by (job, class, method) (rate(garnish_method_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "Over 5% of calls to {{ $labels.class }}#{{ $labels.method }} fail"

      # Each trial makes it half-open for a moment, hence the window.
      - alert: GarnishBreakerOpen
        expr: max_over_time(garnish_breaker_state[1m]) == 2
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "The breaker of {{ $labels.class }}#{{ $labels.method }} stays open on {{ $labels.instance }}"
