import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import postgres, { type Sql } from "postgres";
import { ensureServer, stopServer } from "@/db/embedded/server";
import { type Product, prepareProduct, quietPort } from "@/testing/product";
import { scratchFolder } from "@/testing/scratch";

/** Servers and workers as processes of the built product, on a durable Postgres of their own. */
export class Installation {
  readonly servers: Product[] = [];
  readonly workers: Product[] = [];
  apiKey = "";
  private readonly folder = scratchFolder();
  private port = 0;
  private sql: Sql | undefined;

  /** Starts a worker for each mailer. */
  async start(serverCount: number, mailers: string[]): Promise<void> {
    this.port = Number(await quietPort());
    const url = await ensureServer(this.folder, { port: this.port });
    this.sql = postgres(url, { max: 1, backoff: () => 0.1, onnotice: () => {} });
    const prepare = (role: string, mailer: string | undefined): Promise<Product> =>
      prepareProduct({ withOwner: false, args: ["--role", role], env: { ...shared, POSTROOM_MAILER: mailer } });
    const shared = {
      DATABASE_URL: url,
      POSTROOM_DB_SCHEMA: "postroom",
      POSTROOM_SECRET: randomBytes(24).toString("hex"),
      // The usual first wait is a minute, which would only make the run longer.
      POSTROOM_RETRY_DELAYS: Array(100).fill("1s").join(),
    };
    for (let count = 0; count < serverCount; count++) this.servers.push(await prepare("web,smtp", mailers[0]));
    for (const mailer of mailers) this.workers.push(await prepare("worker", mailer));
    await Promise.all(this.processes.map((process) => process.start()));
    this.apiKey = (await this.workers[0]?.cli("keys", "create")) ?? "";
  }

  get processes(): Product[] {
    return [...this.servers, ...this.workers];
  }

  stopPostgres(mode: "fast" | "immediate"): Promise<void> {
    return stopServer(this.folder, mode);
  }

  async startPostgres(): Promise<void> {
    await ensureServer(this.folder, { port: this.port });
  }

  /** A name for each claim that a worker holds on a job. Rejects while Postgres is down. */
  async claims(): Promise<string[]> {
    const rows = await this.query`
      select concat_ws(' ', id, worker_id, claims) as claim from postroom.delivery_jobs where worker_id is not null`;
    return rows.map(({ claim }) => claim);
  }

  async queueIsEmpty(): Promise<boolean> {
    return (await this.query`select from postroom.delivery_jobs limit 1`).length === 0;
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map((process) => process.kill("SIGKILL").then(() => process.stop())));
    await this.sql?.end({ timeout: 0 });
    await this.stopPostgres("immediate");
    rmSync(this.folder, { recursive: true, force: true });
  }

  private get query(): Sql {
    if (!this.sql) throw new Error("The installation has not been started.");
    return this.sql;
  }
}
