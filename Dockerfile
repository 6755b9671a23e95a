FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci && mkdir /packed && npm pack --pack-destination /packed

FROM node:20-bookworm-slim
RUN --mount=from=build,source=/packed,target=/packed \
    npm install --global /packed/postroom-*.tgz && npm cache clean --force \
    && install -d -o node -g node /data
USER node
ENV POSTROOM_HOST=0.0.0.0 POSTROOM_DATA_DIR=/data
VOLUME /data
EXPOSE 3000 2525
HEALTHCHECK --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT || 3000}/healthz`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
CMD ["postroom", "serve"]
