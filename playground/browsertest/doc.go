// Package browsertest uses the playground in headless Chromium. It is a module of its own, so that mdq does not
// depend on a browser's driver.
package browsertest
