"""The solver backend for departments without an appointment grid."""
