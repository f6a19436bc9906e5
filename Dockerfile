# belvedere-server, with the command and the load tool. deploy/container.sh builds and tries it.
# The base is Debian, or a system like it.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /source
# The packages come first, so that a change to the source does not fetch them again.
COPY deploy/packages.sh deploy/
RUN bash -c '. deploy/packages.sh && install_packages "${library_packages[@]}" "${service_packages[@]}" dpkg-dev file'
COPY . .
RUN deploy/setup.sh -DBELVEDERE_TESTS=OFF && cd build && cpack

FROM ${BASE}
COPY --from=build /source/build/belvedere_*.deb /tmp/
# The package names the libraries that the programs load, and nothing else.
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends /tmp/belvedere_*.deb \
 && rm -rf /tmp/belvedere_*.deb /var/lib/apt/lists/* /var/cache/apt/* \
 && useradd --uid 10001 --no-create-home belvedere \
 && install -d -o belvedere -g belvedere -m 700 /var/lib/belvedere
USER 10001:10001
# The store is /var/lib/belvedere, unless BELVEDERE_STORE names a database.
ENV XDG_DATA_HOME=/var/lib BELVEDERE_LISTEN=0.0.0.0:50051
VOLUME /var/lib/belvedere
EXPOSE 50051
HEALTHCHECK --interval=10s --timeout=6s CMD ["belvedere-server", "--probe"]
ENTRYPOINT ["belvedere-server"]
