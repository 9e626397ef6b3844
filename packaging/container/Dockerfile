# Hark as a speech-to-text server for Home Assistant. From the top of the repository, after packaging/build:
#   docker build -t hark -f packaging/container/Dockerfile .
FROM debian:12-slim
COPY dist/hark_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates libssl3 \
        /tmp/hark_*_"$(dpkg --print-architecture)".deb \
    && rm -rf /var/lib/apt/lists/* /tmp/hark_*.deb \
    && install -d -o hark -g hark /var/lib/hark
COPY packaging/container/hark.yaml /etc/hark/hark.yaml
ENV STATE_DIRECTORY=/var/lib/hark
VOLUME /var/lib/hark
USER hark
EXPOSE 10300
CMD ["hark-host", "--config", "/etc/hark/hark.yaml"]
