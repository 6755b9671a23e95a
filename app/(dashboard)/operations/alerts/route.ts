import { download } from "@/app/download";
import { readBannerAlerts } from "@/lib/alerts/history";

export const GET = download(async (actor) => Response.json(await readBannerAlerts(actor)));
