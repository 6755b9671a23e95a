import path from "node:path";
import { ensureProduct } from "./product.js";
import { root } from "./root.js";

// npm runs this before it packs Postroom, for a tarball or a git URL. It also runs it after every install in this
// folder, where `npm start` builds when it needs to.
const { npm_command: command, npm_config_local_prefix: project = root } = process.env;
if (command === "pack" || command === "publish" || path.resolve(project) !== path.resolve(root)) await ensureProduct();
