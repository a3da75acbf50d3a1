apiVersion: 1
providers:
  - name: panelmix
    type: file
    options:
      path: /etc/grafana/dashboards
