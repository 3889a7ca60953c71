// Package browsertest tests the HTML report and published models in headless Chromium. It is a
// module of its own, so that Baton's users and its other tests need no browser.
//
// The tests look for chromium on the PATH, or for the program that
// BATON_CHROMIUM names. With BATON_SCREENSHOTS set to a folder, they save
// pictures of the page there.
package browsertest
