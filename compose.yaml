# Peakplan behind nginx, at http://HOST:8080/peakplan/. See docs/deployment.md.

# Without fixed names, Compose takes them from the folder, and a release in a new one starts empty.
name: peakplan

services:
  peakplan:
    build:
      context: .
      args:
        - BASE_IMAGE
        - PIP_INDEX_URL
        - PIP_CERT
    environment:
      PEAKPLAN_BASE_PATH: peakplan
    volumes:
      - studies:/data
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    init: true
    restart: unless-stopped

  nginx:
    image: ${NGINX_IMAGE:-nginx:stable-alpine}
    ports:
      - "8080:8080"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      peakplan:
        condition: service_healthy
    restart: unless-stopped

volumes:
  studies:
    name: peakplan_studies
