# kubectl apply -k deploy, once the secrets that docs/deployment.md lists are there.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/replicas.yaml
  - kubernetes/proxy.yaml
configMapGenerator:
  - name: belvedere-proxy
    files:
      - haproxy.cfg
