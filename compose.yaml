services:
  postroom:
    build: .
    init: true
    restart: unless-stopped
    # Longer than Postroom waits for requests and sends in flight.
    stop_grace_period: 45s
    ports:
      - 127.0.0.1:3000:3000
      - 127.0.0.1:2525:2525
    environment:
      DATABASE_URL: postgres://postroom:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, with letters and digits only}@postgres/postroom
      POSTROOM_SECRET: ${POSTROOM_SECRET:?Set POSTROOM_SECRET, with openssl rand -base64 32}
      POSTROOM_URL: ${POSTROOM_URL:-http://127.0.0.1:3000}
      POSTROOM_MAILER: ${POSTROOM_MAILER:-}
      POSTROOM_TRUSTED_PROXIES: ${POSTROOM_TRUSTED_PROXIES:-}
      # Clients arrive from Docker's network, not from loopback. Remove this if you publish the SMTP port more widely.
      POSTROOM_SMTP_ALLOW_INSECURE_AUTH: "true"
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: postroom
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postroom]
      interval: 2s
      retries: 30

volumes:
  postgres:
