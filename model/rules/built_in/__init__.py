"""The rules that apply in every department."""
