# A proxy on 127.0.0.1:50051, three replicas and their database.
#
#   POSTGRES_PASSWORD=... docker compose -p belvedere -f deploy/compose.yaml up --build

services:
  proxy:
    image: haproxy:3.0
    environment:
      BELVEDERE_PROXY_LISTEN: 0.0.0.0:50051
      BELVEDERE_REPLICAS: replica:50051
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    # Nothing here asks who is calling, so the port is for this machine alone.
    ports:
      - 127.0.0.1:50051:50051
    networks: [outside, inside]
    depends_on:
      replica:
        condition: service_healthy
    restart: unless-stopped

  replica:
    image: belvedere
    build: ..
    environment:
      BELVEDERE_STORE: postgresql://belvedere@database/belvedere
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      BELVEDERE_INSECURE: "1"
      BELVEDERE_WORKERS: "2"
      BELVEDERE_MAX_MEMORY: "2147483648"
    deploy:
      replicas: 3
      resources:
        limits:
          memory: 8g
    networks: [inside]
    depends_on:
      database:
        condition: service_healthy
    # Longer than --drain-seconds.
    stop_grace_period: 30s
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: belvedere
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, belvedere]
      interval: 2s
      retries: 30
    networks: [inside]
    restart: unless-stopped

networks:
  outside:
  inside:
    internal: true

volumes:
  database:
