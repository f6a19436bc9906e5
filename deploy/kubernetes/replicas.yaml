apiVersion: apps/v1
kind: Deployment
metadata:
  name: belvedere-replica
spec:
  selector:
    matchLabels: {app: belvedere-replica}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app: belvedere-replica}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      automountServiceAccountToken: false
      # Or the Service `belvedere` would set variables that look like settings.
      enableServiceLinks: false
      # Longer than --drain-seconds.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: belvedere-replica}
      containers:
        - name: server
          image: belvedere  # As your registry names it.
          env:
            - name: BELVEDERE_STORE
              valueFrom:
                secretKeyRef: {name: belvedere-store, key: url}
            - {name: BELVEDERE_TOKENS, value: /secrets/tokens}
            # TLS ends at the proxy, and the policy below lets nothing else call.
            - {name: BELVEDERE_INSECURE, value: "1"}
            - {name: BELVEDERE_METRICS, value: "0.0.0.0:9464"}
            # With the cache, a quarter of the limit, these leave room for the queue.
            - {name: BELVEDERE_WORKERS, value: "4"}
            - {name: BELVEDERE_MAX_MEMORY, value: "2147483648"}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          resources:
            requests: {cpu: "4", memory: 16Gi}
            limits: {cpu: "4", memory: 16Gi}
          startupProbe:
            grpc: {port: 50051}
            periodSeconds: 2
            failureThreshold: 30
          readinessProbe:
            grpc: {port: 50051}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            grpc: {port: 50051}
            periodSeconds: 10
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tokens, mountPath: /secrets, readOnly: true}
      volumes:
        - name: tokens
          secret: {secretName: belvedere-tokens}
---
# Headless, so that the proxy sees each replica.
apiVersion: v1
kind: Service
metadata:
  name: belvedere-replicas
spec:
  clusterIP: None
  selector: {app: belvedere-replica}
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: belvedere-replica
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: belvedere-replica}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: belvedere-replica
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: belvedere-replica}
  minReplicas: 3
  maxReplicas: 100
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    # A session that moves is precomputed again.
    scaleDown: {stabilizationWindowSeconds: 900}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: belvedere-replica
spec:
  podSelector:
    matchLabels: {app: belvedere-replica}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: belvedere-proxy}
      ports:
        - port: 50051
    - ports:
        - port: 9464
