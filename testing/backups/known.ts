/** What every backup fixture was made with. Later fixtures may add to it, but nothing here may change. */
export const known = {
  secret: "a made-up secret for the backup fixtures",
  owner: { email: "owner@example.com", password: "a made-up test password" },
  mailerDsn: "smtp://relay:made-up-password@127.0.0.1:2526",
  suppressed: "gone@example.org",
  allTime: { from: new Date("2020-01-01"), to: new Date("2100-01-01") },
};
