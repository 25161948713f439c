import { render } from "preact";
import { enableMultiTouchClicks } from "./controls/chords.js";
import { App } from "./frame/app.js";

enableMultiTouchClicks();
render(<App />, document.body);
