apiVersion: apps/v1
kind: Deployment
metadata:
  name: belvedere-proxy
spec:
  replicas: 2
  selector:
    matchLabels: {app: belvedere-proxy}
  template:
    metadata:
      labels: {app: belvedere-proxy}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 99
        fsGroup: 99
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: haproxy
          image: haproxy:3.0
          env:
            - name: NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            # HAProxy tries no search domain.
            - {name: BELVEDERE_REPLICAS, value: "belvedere-replicas.$(NAMESPACE).svc.cluster.local:50051"}
            - {name: BELVEDERE_PROXY_LISTEN, value: "0.0.0.0:50051"}
            - {name: BELVEDERE_PROXY_PEM, value: /secrets/proxy.pem}
          ports:
            - {name: grpc, containerPort: 50051}
          resources:
            requests: {cpu: "1", memory: 512Mi}
            limits: {cpu: "2", memory: 1Gi}
          readinessProbe:
            tcpSocket: {port: grpc}
          livenessProbe:
            tcpSocket: {port: grpc}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: configuration, mountPath: /usr/local/etc/haproxy, readOnly: true}
            - {name: certificate, mountPath: /secrets, readOnly: true}
      volumes:
        - name: configuration
          configMap: {name: belvedere-proxy}
        - name: certificate
          secret: {secretName: belvedere-tls}
---
apiVersion: v1
kind: Service
metadata:
  name: belvedere
spec:
  selector: {app: belvedere-proxy}
  ports:
    - {name: grpc, port: 50051}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: belvedere-proxy
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: belvedere-proxy}
