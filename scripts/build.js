import { ensureProduct } from "./product.js";

await ensureProduct();
console.error("The build is up to date.");
