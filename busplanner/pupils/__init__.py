"""From a roster to stops: finding homes by address, and giving each child a stop."""
