#!/usr/bin/env node
require("./launch.js")("command.cjs", 3);
