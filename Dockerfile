# strmap and samtools on a slim Debian. See docs/install.md.
ARG GO_IMAGE=golang:1.26-bookworm
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=""
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /out/strmap ./cmd/strmap

FROM ${BASE_IMAGE}
LABEL org.opencontainers.image.title="strmap" \
      org.opencontainers.image.description="Short-read mapper, with samtools" \
      org.opencontainers.image.licenses="MIT"
# Nextflow runs tasks with bash, and watches them with ps.
RUN apt-get update \
    && apt-get install -y --no-install-recommends bash procps samtools \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -m 1777 /data
COPY --from=build /out/strmap /usr/local/bin/strmap
COPY LICENSE /usr/share/doc/strmap/copyright
WORKDIR /data
# There is no ENTRYPOINT, so that workflow engines can run their own scripts.
CMD ["strmap", "--help"]
