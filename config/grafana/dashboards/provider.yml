apiVersion: 1
providers:
  - name: garnish
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
