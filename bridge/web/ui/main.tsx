import { render } from "preact";
import { enableMultiTouchClicks } from "./controls/multi-touch.js";
import { App } from "./frame/app.js";

enableMultiTouchClicks();
render(<App />, document.body);
