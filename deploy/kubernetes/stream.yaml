# A StatefulSet, so that a pod that restarts finds its stores. It does not scale by lag: a new pod
# must first rebuild its share of them.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: panelmix-stream
  labels:
    app.kubernetes.io/name: panelmix-stream
spec:
  replicas: 2
  serviceName: panelmix-stream
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: panelmix-stream
  template:
    metadata:
      labels:
        app.kubernetes.io/name: panelmix-stream
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9404"
    spec:
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: stream
          image: panelmix
          # Add the flags of the model here, such as --max-clusters=6.
          args: [stream]
          envFrom:
            - configMapRef:
                name: panelmix
            - configMapRef:
                name: panelmix-stream
            - secretRef:
                name: panelmix-secrets
                optional: true
          env:
            # The stores take their memory beside the heap.
            - {name: JAVA_OPTS, value: -Xmx1g}
          ports:
            - name: metrics
              containerPort: 9404
          startupProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 40
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          # A rollout waits until this pod's stores are restored.
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: {cpu: "2", memory: 2560Mi}
            limits: {memory: 2560Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: stores, mountPath: /var/lib/panelmix}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
  volumeClaimTemplates:
    - metadata:
        name: stores
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
