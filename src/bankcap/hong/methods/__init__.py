"""Methods that find optimal capital. `bankcap.hong.solver` chooses among them."""
