import { passwordReset } from "./password-reset";
import { receipt } from "./receipt";
import type { Starter } from "./starter";
import { welcome } from "./welcome";

export const starters: Starter[] = [welcome, passwordReset, receipt];
