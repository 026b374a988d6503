"""The solver backend for departments with an appointment grid."""
