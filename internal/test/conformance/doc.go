// Package conformance holds mdq to public documents: a corpus of real files, and the examples of the
// CommonMark and GFM specifications.
//
// Those are other people's data and are not in this repository, so the tests here need the build tag
// "shared", and read the folder that MDQ_SHARED names. They also run cmark-gfm, jq, and the Python that
// MDQ_PYTHON names. .ci/run sees to all this.
package conformance
