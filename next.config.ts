import type { NextConfig } from "next";

// Nothing here may depend on a setting: one build serves every host and database.
const nextConfig: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this, so that a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ["@css-inline/css-inline", "nodemailer10", "postgres", "undici"],
  experimental: {
    agentUpgrade: false,
    // Mail should flow before pages that nobody has asked for are loaded.
    preloadEntriesOnStart: false,
    // A template is saved with all its locales in one action.
    serverActions: { bodySizeLimit: "25mb" },
    // Every page passes through proxy.ts, which would otherwise cut an upload off at 10 MB.
    proxyClientMaxBodySize: "25mb",
  },
};

export default nextConfig;
