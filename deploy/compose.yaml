name: scsp

services:
  scsp:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    env_file: .env
    environment:
      ConnectionStrings__Scsp: Host=database;Database=scsp;Username=scsp;Password=${DATABASE_PASSWORD:?Set it in .env}
    ports:
      - 127.0.0.1:5080:8080 # for a TLS proxy on this host
    volumes:
      - data:/data
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: scsp
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=scsp]
      interval: 5s
    restart: unless-stopped

volumes:
  data:
  database:
