// Starts the page. Each part draws itself from the store, in this order.

import { showFloors } from "./floors.js";
import { showInspector } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { showLimits } from "./limits.js";
import { drawMarks } from "./marks.js";
import { listenToPointers } from "./pointer.js";
import { showSteps } from "./steps.js";
import { watch } from "./store.js";
import { listen } from "./sync.js";
import { showToolbar } from "./toolbar.js";
import { showTray } from "./tray.js";

showFloors(drawMarks);
watch(["plan", "selection", "preview", "step"], drawMarks);
showToolbar();
showInspector();
showLimits();
showTray();
showSteps();
listenToPointers();
listenToKeys();
listen();
