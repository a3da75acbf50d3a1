/** The library's front door: a panel and settings in, draws and a summary out. */
@NullMarked
package io.panelmix.analysis;

import org.jspecify.annotations.NullMarked;
