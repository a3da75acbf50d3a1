/** What every engine takes, gives and reports. */
@NullMarked
package io.panelmix.sampler;

import org.jspecify.annotations.NullMarked;
