apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - scaled-object.yaml
  # Remove it if you publish snapshots yourself.
  - stream.yaml
images:
  # Add newName with the place that you pushed the image to.
  - name: panelmix
    newTag: 0.2.0
configMapGenerator:
  - name: panelmix
    envs: [worker.env]
  - name: panelmix-stream
    envs: [stream.env]
# KEDA must watch the brokers, group and topic that the workers use.
replacements:
  - source: {kind: ConfigMap, name: panelmix, fieldPath: data.PANELMIX_BOOTSTRAP_SERVERS}
    targets:
      - select: {kind: ScaledObject}
        fieldPaths: [spec.triggers.0.metadata.bootstrapServers]
  - source: {kind: ConfigMap, name: panelmix, fieldPath: data.PANELMIX_GROUP_ID}
    targets:
      - select: {kind: ScaledObject}
        fieldPaths: [spec.triggers.0.metadata.consumerGroup]
  - source: {kind: ConfigMap, name: panelmix, fieldPath: data.PANELMIX_SNAPSHOTS_TOPIC}
    targets:
      - select: {kind: ScaledObject}
        fieldPaths: [spec.triggers.0.metadata.topic]
