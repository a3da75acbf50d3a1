apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: panelmix
spec:
  scaleTargetRef:
    name: panelmix
  # 0 works too, once a worker has made the topics.
  minReplicaCount: 1
  # Six partitions keep three workers of two threads busy.
  maxReplicaCount: 3
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A worker that stops gives up its computations, so scale in slowly.
        scaleDown:
          stabilizationWindowSeconds: 600
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: from-worker.env
        consumerGroup: from-worker.env
        topic: from-worker.env
        # Snapshots for each worker, counting those being computed.
        lagThreshold: "4"
        offsetResetPolicy: earliest
