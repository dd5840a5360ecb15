// The script of a prebuilt design page.

import { enhance } from "./enhance.js";

enhance(document.querySelector(".design"));
