"""The MRI appointment grid: its settings adapter, exam rates and slot differences."""
