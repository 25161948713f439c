import { render } from "preact";
import { clickForChords } from "./controls/chords.js";
import { App } from "./frame/app.js";

clickForChords();
render(<App />, document.body);
