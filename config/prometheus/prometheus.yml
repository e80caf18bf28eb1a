global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: garnish-demo
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["demo-1:8080", "demo-2:8080"]
