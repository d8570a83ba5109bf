figures: {formats: [png]}
