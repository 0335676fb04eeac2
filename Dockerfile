# Any image with Python 3.11 to 3.14, and its venv module, will do.
ARG BASE_IMAGE=python:3.11-slim

FROM ${BASE_IMAGE} AS build
# For an internal mirror. They stay in this stage, and out of the final image.
ARG PIP_INDEX_URL
ARG PIP_CERT
WORKDIR /src
COPY requirements.txt requirements-auth.txt ./
RUN python3 -m venv /opt/peakplan && /opt/peakplan/bin/pip install --no-cache-dir -r requirements-auth.txt
COPY . .
RUN /opt/peakplan/bin/pip install --no-cache-dir --no-deps . && sh deploy/trim.sh /opt/peakplan

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home peakplan && install -d -o peakplan /data
COPY --from=build /opt/peakplan /opt/peakplan
COPY deploy/adopt-volume.sh /opt/peakplan/
# Only /data and /tmp are written to, so the root file system can be read-only.
ENV PATH=/opt/peakplan/bin:$PATH HOME=/tmp PEAKPLAN_DATA=/data MALLOC_ARENA_MAX=2
# Where the server tells the health check its port and base path.
ENV PEAKPLAN_ADDRESS_FILE=/tmp/peakplan-address
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s CMD ["python", "-m", "peakplan.health"]
CMD ["peakplan", "serve", "--address", "0.0.0.0"]
