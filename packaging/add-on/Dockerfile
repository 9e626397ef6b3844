# packaging/build puts Hark's Debian packages beside this file.
FROM debian:12-slim
COPY hark_*.deb /tmp/
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl /tmp/hark_*_"$(dpkg --print-architecture)".deb \
    && rm -rf /var/lib/apt/lists/* /tmp/hark_*.deb
COPY run /run-hark
CMD ["sh", "/run-hark"]
