global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: panelmix
    # Compose answers the service's name with the address of each of its containers.
    dns_sd_configs:
      - names: [worker, stream]
        type: A
        port: 9404
        refresh_interval: 15s
